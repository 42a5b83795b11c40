"""From daily states to series, summary figures, ranges and cautions."""
