package dabc.core.control;

/**
 * One controlled context of a setup.
 *
 * @param id its place among the controlled contexts, from 0
 */
public record Member(int id, String name, String host) {}
