"""From an approved draft to the customer: the register, signatures, verification, e-mail."""
