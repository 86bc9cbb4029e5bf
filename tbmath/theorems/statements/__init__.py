"""Each kind of claim: how it is proved, where it might fail, and how a failure is verified."""
