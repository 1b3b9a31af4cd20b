"""Bytes to text and back: encodings, safe XML and atomic writing."""
