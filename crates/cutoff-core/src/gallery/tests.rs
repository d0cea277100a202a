//! Holds each lesson, and each claim in a comment, to the analyses.
