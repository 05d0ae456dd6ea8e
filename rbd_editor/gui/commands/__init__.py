"""What the menus, toolbar and shortcuts do. Each module registers one family of commands."""
