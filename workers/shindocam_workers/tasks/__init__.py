"""One module for each subject. A worker imports them all."""
