"""Learn translation templates from a translation memory and run them in Prolog."""
