import os

# Before Qt is imported, so that the tests need no display.
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# The tests run side by side, so threads within each would only fight for the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
