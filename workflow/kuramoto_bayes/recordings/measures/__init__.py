"""What can be measured in a recording without a model, whether or not K can be told."""
