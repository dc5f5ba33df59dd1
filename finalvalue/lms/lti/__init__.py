"""LTI 1.3 Advantage: a Django app that lets an LMS launch the site, and sends scores back."""
