"""The Stability page: entering the ship's stability booklet."""
