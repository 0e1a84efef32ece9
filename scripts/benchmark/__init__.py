"""Speed and accuracy, measured in one run. Run as `python -m scripts.benchmark`."""
