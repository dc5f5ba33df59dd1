"""An assignment as a quiz whose boxes take only a decimal or a choice, which is all that an LMS can mark."""
