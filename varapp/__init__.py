"""What the pages of VAR Explorer share. It is not a public interface."""
