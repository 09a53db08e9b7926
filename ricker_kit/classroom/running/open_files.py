"""Keeping within the limit on open files, which is 256 on macOS. A kernel hangs when they run out."""

import sys
from contextlib import suppress

import psutil

EACH_JOB = 32  # about 18 were counted on Linux
SPARE = 48  # for the grader itself. A kernel has a limit of the same size, and takes about 54


def jobs_that_fit(jobs: int) -> int:
    """As many of these jobs as there is room for, once the limit has been raised as far as they need and we may."""
    if sys.platform == "win32":
        return jobs
    import resource

    taken = psutil.Process().num_fds() + SPARE
    limit, ceiling = (sys.maxsize if n < 0 else n for n in resource.getrlimit(resource.RLIMIT_NOFILE))
    wanted = min(taken + jobs * EACH_JOB, ceiling)
    while wanted > limit:
        with suppress(ValueError, OSError):  # macOS has a further ceiling, which it does not report
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
            limit = wanted
        wanted -= EACH_JOB
    if limit < taken + EACH_JOB:
        raise OSError(
            f"Grading needs {taken + EACH_JOB} open files, and this terminal allows only {limit}. "
            "Try a new terminal, or raise the limit with `ulimit -n 1024`."
        )
    return min(jobs, (limit - taken) // EACH_JOB)
