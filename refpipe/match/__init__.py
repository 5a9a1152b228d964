"""From parsed references and a catalogue to candidates and links."""
