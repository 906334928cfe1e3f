"""What the web app and the single page both show, free of any server.

A posted `Form` goes in and a `Screen` comes out. Nothing is stored: each form carries its past.
"""
