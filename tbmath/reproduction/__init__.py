"""The basic reproduction number R0: its formula, its conventions, and what moves it."""
