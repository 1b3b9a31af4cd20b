"""Documents in Markdown or plain prose: learning from a translated pair, and translating one."""
