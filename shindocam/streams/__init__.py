"""Live cameras: RTSP, the buffer on disk, cutting a window from it, and the trigger."""
