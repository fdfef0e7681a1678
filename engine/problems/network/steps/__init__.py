"""The functions that build a network's model. Each is marked `@step`, in any file of this folder."""
