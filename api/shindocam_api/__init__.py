"""The HTTP API and the web app. It queues tasks and never decodes video."""
