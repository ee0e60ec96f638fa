"""The RTSP conversation with a camera. FFmpeg only unpacks the media, behind a relay."""
