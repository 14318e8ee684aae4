"""Samplers that depend on settings and on each other. A config without them never imports this.

A table that does not load as it stands becomes a `drafts.Draft`, with holes for its formulas. A
`scope.Scope` finds what their names mean. `links.Links` fills the holes for one replication, and
gives each sampler a formula, which an `evaluation.Evaluator` works out for any rows.
"""
