"""The protocols of other services, which translation tools already speak."""
