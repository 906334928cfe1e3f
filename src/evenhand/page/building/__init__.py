"""What makes the page. None of this goes into it."""
