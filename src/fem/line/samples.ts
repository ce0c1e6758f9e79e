/** An N × N matrix at each of a list of points, at [point · N² + row · N + column]. `im` is absent if all are real. */
export interface MatrixSamples {
  re: Float64Array;
  im?: Float64Array;
}

/** The coefficients p, w, V and Q of the line equation at a list of points. */
export interface Samples {
  readonly channels: number;
  readonly points: Float64Array;
  readonly stiffness: Float64Array;
  readonly weight: Float64Array;
  readonly potential: MatrixSamples;
  readonly coupling?: MatrixSamples;
}

/** Every array of sampled values, with the number of values it holds for each point. */
export function arraysOf(samples: Samples): { values: Float64Array; stride: number }[] {
  const { stiffness, weight, potential, coupling, points } = samples;
  const arrays = [stiffness, weight, potential.re, potential.im, coupling?.re, coupling?.im];
  return arrays
    .filter((values) => values !== undefined)
    .map((values) => ({ values, stride: values.length / points.length }));
}

/** Whether V or Q has an imaginary part. */
export function isComplex({ potential, coupling }: Samples): boolean {
  return potential.im !== undefined || coupling?.im !== undefined;
}

/** The samples of the first `channels` channels. */
export function leadingChannels(samples: Samples, channels: number): Samples {
  const all = samples.channels;
  if (channels === all) return samples;
  const leadingBlocks = (values: Float64Array): Float64Array => {
    const blocks = new Float64Array(samples.points.length * channels * channels);
    let next = 0;
    for (let point = 0; point < samples.points.length; point++) {
      for (let row = 0; row < channels; row++) {
        const start = (point * all + row) * all;
        for (let index = start; index < start + channels; index++) blocks[next++] = values[index];
      }
    }
    return blocks;
  };
  const leading = ({ re, im }: MatrixSamples): MatrixSamples => ({
    re: leadingBlocks(re),
    im: im && leadingBlocks(im),
  });
  return {
    ...samples,
    channels,
    potential: leading(samples.potential),
    coupling: samples.coupling && leading(samples.coupling),
  };
}
