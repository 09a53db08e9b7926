// Whatever scrolls sideways must take the focus, or a keyboard cannot scroll it.
function reachByKeyboard() {
  for (const box of document.querySelectorAll(".bd-article :is(div, pre, table, .ricker-order span)")) {
    const scrolls = box.scrollWidth > box.clientWidth && /auto|scroll/.test(getComputedStyle(box).overflowX);
    if (scrolls) box.tabIndex = 0;
  }
}

// The article changes size when formulas are typeset, a fold-out opens or the window narrows.
for (const article of document.querySelectorAll(".bd-article")) new ResizeObserver(reachByKeyboard).observe(article);
