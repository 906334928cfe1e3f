"""The web app behind `evenhand serve`. It needs the extra `web`, and holds no fairness logic."""
