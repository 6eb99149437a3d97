/** A row of the paper's Table 1. Its MSA runs on Winnipeg did not end. */
type Row = readonly [routes: string, objective: string, iterations: string, seconds: string];

/** Table 1 of Bekhor, Reznikova and Toledo (2007), by network, model and step rule. */
export const PUBLISHED: Readonly<Record<string, Row>> = {
  "Sioux Falls mnl msa": ["3,441", "-269.29", "147", "1.7"],
  "Sioux Falls mnl armijo": ["3,441", "-269.29", "31", "1.4"],
  "Sioux Falls mnl golden-section": ["3,441", "-269.29", "29", "8.7"],
  "Sioux Falls cnl msa": ["3,441", "-229.75", "144", "3.6"],
  "Sioux Falls cnl armijo": ["3,441", "-229.75", "32", "2.8"],
  "Sioux Falls cnl golden-section": ["3,441", "-229.75", "22", "10.2"],
  "Winnipeg mnl msa": ["174,491", "917,976", "> 10E5", "> 10E6"],
  "Winnipeg mnl armijo": ["174,491", "917,976", "28", "9,967"],
  "Winnipeg mnl golden-section": ["174,491", "917,976", "26", "55,510"],
  "Winnipeg cnl msa": ["174,491", "989,445", "> 10E5", "> 10E6"],
  "Winnipeg cnl armijo": ["174,491", "989,445", "50", "21,597"],
  "Winnipeg cnl golden-section": ["174,491", "989,445", "46", "102,120"],
};
