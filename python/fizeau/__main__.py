"""The `fizeau` command."""

import signal
import sys

from fizeau import _native


def main() -> None:
    # Python's own handler would hold a Ctrl-C back until the native code returns.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.main([sys.executable, "-P", "-m", "fizeau"], sys.argv[1:]))


if __name__ == "__main__":
    main()
