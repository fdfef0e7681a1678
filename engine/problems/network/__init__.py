"""The one network model. Each table of the request is a function here, named for it."""
