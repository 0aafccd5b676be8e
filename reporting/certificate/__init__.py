"""The certificate: its content, its HTML, its PDF."""
