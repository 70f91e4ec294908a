"""The default loader: a beam search over blocks, after Araya, Guerrero and Núñez (2017)."""
