"""Where blocks go and how links run between them. Pure geometry, without Qt."""
