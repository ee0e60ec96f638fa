"""Celery tasks, stream recording and feeds."""
