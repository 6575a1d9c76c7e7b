/**
 * The Java half of the Python package, whose source is in {@code src/main/python}. A call across
 * the boundary costs microseconds, so these classes move an epoch's numbers in one block, and keep
 * Java's own calls to Python few.
 *
 * <p>It may use {@code lnss.embed} and the command line, and holds no model.
 */
package lnss.python;
