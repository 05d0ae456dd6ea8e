"""The tab in which a study is edited and answered, and the form of each kind."""
