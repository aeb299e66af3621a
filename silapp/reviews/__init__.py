"""Management of change and revalidation: which rows to look at again, and who has."""
