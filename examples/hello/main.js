import { count_solutions, first_solution } from "./queens.eff";

const { value: columns = [] } = first_solution(8);
console.log(`8 queens have ${count_solutions(8)} solutions. The first: ${columns.join(" ")}`);
