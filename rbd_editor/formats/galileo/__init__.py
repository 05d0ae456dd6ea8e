"""The Galileo text format of dynamic fault trees, as Storm and DFTCalc use it."""
