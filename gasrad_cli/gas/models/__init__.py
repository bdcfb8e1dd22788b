"""One file a model. The registry imports each when it is used."""
