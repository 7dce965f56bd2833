-- The library gains automatic pools, and a list of impairments.

ALTER TABLE library_versions
    DROP CONSTRAINT library_versions_kind_check,
    ADD CONSTRAINT library_versions_kind_check
        CHECK (kind IN ('table', 'product', 'treaty', 'retention', 'policy', 'pool', 'impairments'));
