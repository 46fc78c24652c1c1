"""The paper's model, handed whole to CBC."""
