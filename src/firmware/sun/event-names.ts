/** `degrees morning evening` for each pair of sun events. Aliases follow a slash. */
export const SUN_EVENTS =
  '6 goldenHourDawnEnd/goldenHourEnd goldenHourDuskStart/goldenHour/goldenHourStart,-0.3 sunriseEnd sunsetStart,' +
  '-0.833 sunrise/sunriseStart sunset/sunsetEnd,-1 goldenHourDawnStart goldenHourDuskEnd,' +
  '-4 blueHourDawnEnd blueHourDuskStart,-6 civilDawn/dawn civilDusk/dusk,-8 blueHourDawnStart blueHourDuskEnd,' +
  '-12 nauticalDawn nauticalDusk,-15 amateurDawn amateurDusk,' +
  '-18 astronomicalDawn/nightEnd astronomicalDusk/night/nightStart';
