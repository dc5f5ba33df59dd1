"""The pieces of worked solutions that several kinds of question share."""
