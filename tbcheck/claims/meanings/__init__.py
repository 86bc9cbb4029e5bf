"""What a paper may mean where its file leaves room for doubt."""
