"""A quiz on paper: choosing its questions, making its versions, and printing them with their key."""
