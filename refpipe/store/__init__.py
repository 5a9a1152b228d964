"""A project folder: its settings, its stored tables, how they are kept current, and its published results."""

DEFAULT_FOLDER = "refpipe-out"
MATCHER_NAMES = ("learned", "wos", "cwts", "ifq", "ads")
