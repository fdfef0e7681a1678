"""The record of jobs, runs and solutions."""
