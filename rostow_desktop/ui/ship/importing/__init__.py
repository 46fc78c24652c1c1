"""Bringing in drawings and scans."""
