"""Studies: questions that are saved with the project, each with its inputs."""
