"""What optical systems do with the air: beams, budgets, relays and satellite links."""
