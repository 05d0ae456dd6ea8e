"""PNML (ISO/IEC 15909-2) place/transition nets, with what PIPE and TINA add to them."""
