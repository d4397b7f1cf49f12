"""Water hammer by the method of characteristics: scenarios, envelopes, devices and their verifications."""
