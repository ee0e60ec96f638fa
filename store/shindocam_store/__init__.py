"""Tables, queries, file storage, the job queue and settings."""
