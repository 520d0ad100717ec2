"""Shiproll beside model tests."""
