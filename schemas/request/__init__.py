"""The request around a problem: objectives, methods, scenarios and a start."""
