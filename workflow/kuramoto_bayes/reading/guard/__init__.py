"""The guard that every parsed table passes through: is the result plausible?"""
