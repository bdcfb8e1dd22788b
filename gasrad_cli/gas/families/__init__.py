"""What several models share: total correlations, band models, weighted sums and grey gases."""
