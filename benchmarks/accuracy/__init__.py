"""How near the truth `shindocam.analyze` comes on rendered footage, and whether its sigma holds."""
