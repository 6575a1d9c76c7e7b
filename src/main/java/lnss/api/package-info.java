/**
 * What a receiver algorithm sees and returns. With {@code lnss.embed} this is the whole public API.
 *
 * <p>Vectors are Cartesian, in the Moon-fixed mean-Earth (ME) axes. Units are metres, seconds and
 * radians; clock terms are multiplied by the speed of light. A value that does not exist is NaN.
 */
package lnss.api;
