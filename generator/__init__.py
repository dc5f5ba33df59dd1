"""Bank -> variant -> solved problem -> documents and key. Internal."""
