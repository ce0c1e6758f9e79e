// Runs the one case that `runInChild` asks for, and prints its result.
const { module, index, argument } = JSON.parse(process.argv[2]);
const { cases } = await import(module);
const result = await cases[index].run(argument);

// JSON writes NaN and Infinity as null, which would pass for no error.
const finite = (_, value) =>
  typeof value === "number" && !Number.isFinite(value) ? Number.MAX_VALUE : value;
console.log(JSON.stringify(result, finite));
