import os

# Before Qt is imported, so that the tests need no display.
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
