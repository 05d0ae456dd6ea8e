"""From test data to a law: fitting, life tests, accelerated tests and sampling plans."""
