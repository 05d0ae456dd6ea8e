"""`python -m rbd_editor` is the `rbd` command."""

from rbd_editor.cli.main import main

if __name__ == "__main__":
    main()
