package io.rankstream.estimator;

/**
 * Something to know before relying on an estimate.
 *
 * @param code a fixed name in kebab-case, for programs
 * @param message plain language, for people; it may quote the names of items, and its wording may change
 */
public record Warning(String code, String message) {}
