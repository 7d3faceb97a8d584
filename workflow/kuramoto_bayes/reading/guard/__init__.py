"""The guard that every reading passes through: is the result plausible?"""
